// Not a module, and in the oldest syntax, because it is for browsers that cannot run the rest.
// aspect-ratio came with Safari 15, Chrome 88 and Firefox 89, the oldest that the tests hold the code to.
if (!(window.CSS && CSS.supports("aspect-ratio", "1"))) document.getElementById("old-browser").removeAttribute("hidden");
