import { simpleParser } from "mailparser";
import { SMTPServer } from "smtp-server";

/** A real SMTP server on loopback. Set `refuseWith` to a status to turn recipients away. */
export async function startMailbox() {
  const mailbox = { received: [], attempts: 0, refuseWith: null };
  const server = new SMTPServer({
    disabledCommands: ["STARTTLS"],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    onAuth: ({ username, password }, _session, done) =>
      done(password === "p@ss" ? null : new Error("Wrong password"), { user: username }),
    onRcptTo(_address, _session, done) {
      mailbox.attempts++;
      done(mailbox.refuseWith && Object.assign(new Error("Not now"), { responseCode: mailbox.refuseWith }));
    },
    async onData(stream, { envelope }, done) {
      mailbox.received.push({
        ...(await simpleParser(stream)),
        recipients: envelope.rcptTo.map(({ address }) => address),
      });
      done();
    },
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url = `smtp://mailer:p%40ss@127.0.0.1:${server.server.address().port}`;
  return Object.assign(mailbox, { url, close: () => new Promise((resolve) => server.close(resolve)) });
}
