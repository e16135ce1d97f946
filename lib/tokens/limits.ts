export const MAX_TEXT_LENGTH = 255;
export const MAX_SCOPES = 1000;
export const EXPIRING_SOON_DAYS = 7;
export const UNUSED_DAYS = 90;
