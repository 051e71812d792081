// Sets the formulas that Sphinx has marked, once the page and KaTeX are loaded.
window.addEventListener("load", () => {
    for (const element of document.querySelectorAll(".math"))
        renderMathInElement(element);
});
