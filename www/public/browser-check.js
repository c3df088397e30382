// Runs before the page's modules, in a syntax that every browser reads. If they cannot run, it says why in their place.

(function () {
  var TOO_OLD =
    "This browser is too old for heapfold, which needs Chrome 111, Firefox 115, Safari 16.4 or a later one.";

  /** Each passes by giving something true. The newest features that the build uses are among them. */
  var FEATURES = [
    function () {
      return [].toSpliced && [].findLast && Object.hasOwn && AbortSignal.timeout;
    },
    function () {
      return DecompressionStream && TransformStream && BroadcastChannel && ResizeObserver && Worker;
    },
    function () {
      return new RegExp("(?<!a)\\p{L}", "u");
    },
    function () {
      return CSS.supports("color", "color-mix(in srgb, red, blue)");
    },
  ];

  function passes(test) {
    try {
      return Boolean(test());
    } catch (_) {
      return false;
    }
  }

  function obstacle() {
    if (!FEATURES.every(passes)) return TOO_OLD;
    if (typeof WebAssembly !== "object")
      return "heapfold needs WebAssembly, which is turned off in this browser.";
    if (location.protocol === "file:")
      return "heapfold cannot run from a file: put its folder on a web server.";
  }

  /** The page removes this line when it starts, and does not start if the line is an alert. */
  function say(sentence) {
    var line = document.getElementById("loading");
    if (!line || line.getAttribute("role")) return;
    line.setAttribute("role", "alert");
    line.textContent = sentence;
  }

  function hear(event) {
    var address = String(event.filename || event.target.src);
    var isOwn = address.indexOf(location.origin) === 0 && /\/assets\/[^/]*\.js$/.test(address);
    if (isOwn)
      say("heapfold's files did not arrive whole: reload the page, and if that fails tell whoever hosts it.");
  }

  var sentence = obstacle();
  if (sentence) say(sentence);
  else addEventListener("error", hear, true);
})();
