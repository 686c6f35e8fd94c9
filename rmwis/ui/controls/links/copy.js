// A link with a Copy button. Streamlit's own needs HTTPS, which a classroom's server does not have.
function show(root, data) {
  const [text, button] = root.querySelectorAll("code, button");
  text.textContent = data.text;
  button.textContent = "Copy link";
  button.onclick = () => {
    const fill = (event) => {
      event.clipboardData.setData("text/plain", data.text);
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    getSelection().selectAllChildren(text); // Safari copies only while something is selected
    button.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl + C";
    document.removeEventListener("copy", fill);
  };
}
