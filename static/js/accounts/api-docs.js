// Swagger UI skips a level of heading, and leaves its introduction outside any landmark.
const root = document.getElementById("swagger-ui");
const MENDS = {
  "h3.opblock-tag": { "aria-level": "2" },
  ".opblock h4": { "aria-level": "3" },
  ".opblock h5": { "aria-level": "4" },
  ".information-container": { role: "region", "aria-label": "Introduction" },
  ".scheme-container": { role: "region", "aria-label": "Token" },
};

function mend() {
  for (const [selector, attributes] of Object.entries(MENDS)) {
    for (const element of root.querySelectorAll(selector)) {
      for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    }
  }
}

new MutationObserver(mend).observe(root, { childList: true, subtree: true });
mend();
