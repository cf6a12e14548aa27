// Asks the browser where it is, and sends that or fills it into a zone's form.
const button = /** @type {HTMLButtonElement} */ (document.querySelector("button[data-locates]"));
const form = /** @type {HTMLFormElement} */ (button.form);
const message = /** @type {HTMLElement} */ (form.querySelector("[data-locating]"));
const byHand = /** @type {HTMLDetailsElement | null} */ (form.querySelector("[data-by-hand]"));

/** @param {string} name */
const field = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));

/** @param {string} why */
function fail(why) {
  message.textContent = `${why} Nothing was sent. You can type the position instead.`;
  message.hidden = button.disabled = false;
  if (byHand) byHand.open = true;
}

/** @param {GeolocationPosition} found */
function use({ coords }) {
  const [latitude, longitude] = [coords.latitude.toFixed(6), coords.longitude.toFixed(6)];
  button.disabled = false;
  if (button.dataset.locates === "fill") {
    field("point").value = `${latitude}, ${longitude}`;
    return;
  }
  field("latitude").value = latitude;
  field("longitude").value = longitude;
  field("accuracy").value = coords.accuracy.toFixed(0);
  form.submit();
}

/** @param {GeolocationPositionError} error */
function explain(error) {
  fail(
    error.code === error.PERMISSION_DENIED
      ? "Your browser was not allowed to tell Kith where you are. Allow it in this site’s settings."
      : "Your browser could not find out where you are.",
  );
}

button.hidden = false;
if (byHand) byHand.open = "typed" in byHand.dataset;
button.addEventListener("click", () => {
  if (!window.isSecureContext || !navigator.geolocation) return fail("Your browser tells where you are only to a site with an https address.");
  message.hidden = button.disabled = true;
  navigator.geolocation.getCurrentPosition(use, explain, { enableHighAccuracy: true, timeout: 20_000 });
});

// The field is hidden then, and what is typed would win.
form.querySelector('[name="at"][value="latest"]')?.addEventListener("change", () => (field("point").value = ""));
