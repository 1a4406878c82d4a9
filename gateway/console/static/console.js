// Two conveniences. Every page works without them.
"use strict";

const REFRESH_MS = 15000;

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-all]")) {
    for (const box of target.form.querySelectorAll("[name=key]")) box.checked = target.checked;
  }
});

async function refresh() {
  const stale = document.getElementById("stale");
  try {
    const response = await fetch(location.href, {
      headers: { "X-Refresh": "yes" },
      signal: AbortSignal.timeout(REFRESH_MS),
    });
    if (response.redirected) return location.assign(response.url);
    if (!response.ok) throw new Error(response.statusText);
    show(new DOMParser().parseFromString(await response.text(), "text/html"));
    stale.hidden = true;
  } catch {
    stale.hidden = false;
  }
}

// Someone who works by keyboard must find the focus where they left it.
function show(page) {
  const live = document.getElementById("live");
  const focused = live.contains(document.activeElement) && document.activeElement.href;
  live.replaceChildren(...page.getElementById("live").childNodes);
  document.title = page.title;
  [...live.querySelectorAll("a")].find((a) => a.href === focused)?.focus({ preventScroll: true });
}

if (document.getElementById("live")) setInterval(refresh, REFRESH_MS);
