// Takes a file that is dropped anywhere on the page, and sends the form as soon as it has one.
const zone = /** @type {HTMLLabelElement} */ (document.querySelector("label.drop"));
const field = /** @type {HTMLInputElement} */ (zone.control);

field.addEventListener("change", () => field.files?.length && field.form?.requestSubmit());
document.addEventListener("dragover", (event) => {
  if (event.dataTransfer?.types.includes("Files")) {
    event.preventDefault();
    zone.classList.add("over");
  }
});
document.addEventListener("dragleave", () => zone.classList.remove("over"));
document.addEventListener("drop", (event) => {
  if (event.dataTransfer?.files.length) {
    event.preventDefault();
    zone.classList.remove("over");
    field.files = event.dataTransfer.files;
    field.form?.requestSubmit();
  }
});
