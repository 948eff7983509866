// Requests through htmx, for callers that deal with the answer themselves.

const source = document.getElementById("transport");
const TIMEOUT_MS = 120_000;

/** Resolves to the status and the text; the status is 0 when there was no answer. Never rejects. */
export function request(verb, url, values = {}, encoding = "") {
  // An element of its own: htmx drops or collapses the requests of one that is busy.
  const sender = source.appendChild(document.createElement("span"));
  sender.setAttribute("hx-request", JSON.stringify({ timeout: TIMEOUT_MS }));
  if (encoding) sender.setAttribute("hx-encoding", encoding);
  let answer = { status: 0, text: "" };
  const handler = (_, { xhr }) => {
    answer = { status: xhr.status, text: xhr.responseText };
  };
  return htmx
    .ajax(verb, url, { source: sender, target: sender, values, handler })
    .catch(() => {})
    .then(() => {
      sender.remove();
      return answer;
    });
}

export async function signIn(username, password) {
  await request("GET", source.dataset.signIn); // For a CSRF cookie, if that has gone too.
  return request("POST", source.dataset.signIn, { username, password });
}
