// Keeps the ticks of a search from page to page. Without this script, those of the present page are exported.

const form = document.querySelector("#export");
const boxes = [...document.querySelectorAll("input[name=tick]")];

if (form) {
  const ticked = new Set(JSON.parse(sessionStorage.getItem(form.dataset.search) ?? "[]"));
  const show = () => {
    form.querySelector("output").textContent = ticked.size ? `(${ticked.size})` : "";
  };
  for (const box of boxes) {
    box.checked = ticked.has(box.value);
    box.addEventListener("change", () => {
      if (box.checked) ticked.add(box.value);
      else ticked.delete(box.value);
      sessionStorage.setItem(form.dataset.search, JSON.stringify([...ticked]));
      show();
    });
  }
  form.addEventListener("formdata", ({ formData }) => {
    formData.delete("tick");
    for (const id of ticked) formData.append("tick", id);
  });
  show();
}
