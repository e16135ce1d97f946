/** The API's refusal without the status that GitLab's clients expect in front of it. */
export function plainError(error: Error): Error {
  const plain = error.message.replace(/^\d{3} [A-Za-z ]+ - /, "");
  return plain === error.message ? error : new Error(`${plain}.`, { cause: error });
}
