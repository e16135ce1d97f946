import { rowIdOf } from "@/lib/api/graphql/define/global-id";
import { INSTANCE, type TokenAction } from "@/lib/api/rest/token-access";
import { placeholderName } from "@/lib/calls/placeholders";
import { findPlace } from "@/lib/directory/places";
import { findToken } from "@/lib/tokens/token";
import type { FurtherNeeds } from "./further-needs";

/** What `reachableToken` asks for when the token is someone else's. With `model`, its id is a global one. */
export const tokenNeeds = (action: TokenAction, model?: string): FurtherNeeds => ({
  params: ["id"],
  async find({ db, user, check }, { params: { id }, ownerId }) {
    if (id === "self") return [];
    const [ofPlace, ofAnyone] = [[`${action}_resource_access_token`], [`${action}_personal_access_token`]];
    const ofAnother = {
      permissions: ofAnyone,
      boundary: INSTANCE,
      purpose: "on the instance for a token of someone else's",
    };
    // The asker could not tell whose it is by making the call.
    if (![ofAnyone, ["read_personal_access_token"]].some((each) => check(each, { type: "user" }).allowed))
      return [{ ...ofAnother, perhaps: true }];
    const token = await findToken(db, model ? rowIdOf(model, String(id)) : id);
    if (token?.userId === ownerId) return [];
    const home = token?.bot && (await findPlace(db, user.id, token.bot.placeType, token.bot.placeId));
    if (home && check(ofPlace, home).allowed)
      return [{ permissions: ofPlace, boundary: home, purpose: "for a token of that place" }];
    return [{ ...ofAnother, perhaps: placeholderName(id) !== undefined }];
  },
});

/** Listing by `user_id`. */
export const tokenListNeeds: FurtherNeeds = {
  params: ["user_id"],
  find: (_, { params: { user_id }, ownerId }) =>
    user_id && String(user_id) !== String(ownerId)
      ? [
          {
            permissions: ["read_personal_access_token"],
            boundary: INSTANCE,
            purpose: "on the instance for the tokens of someone else",
            perhaps: !/^\d+$/.test(String(user_id)),
          },
        ]
      : [],
};
