// Not a module, and in the oldest syntax, because it is for browsers that cannot run the rest.
// An error's cause came with Safari 15, Chrome 93 and Firefox 91, the oldest that the tests hold the code to.
if (!new Error("", { cause: true }).cause) document.getElementById("old-browser").removeAttribute("hidden");
