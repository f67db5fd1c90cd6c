// One step of the browser's history for each page, and Back returns to it as it was left.
// Streamlit adds a step for each change of the query, and blanks the query of the page that is
// left. On the way back it drops every field that both pages have, such as the line.
if (!Object.hasOwn(history, "pushState")) {
  const push = history.pushState.bind(history);
  const isThisPage = (url) => new URL(url, location).pathname === location.pathname;
  let left = location.href;
  addEventListener("click", () => (left = location.href), true);
  addEventListener("popstate", (event) => event.isTrusted && location.reload());
  history.pushState = (state, _, url) => {
    if (isThisPage(url)) return history.replaceState(state, "", url);
    if (isThisPage(left)) history.replaceState(null, "", left);
    push(state, "", url);
  };
}
