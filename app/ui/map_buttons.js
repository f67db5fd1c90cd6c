// deck.gl takes a press on a zoom button for one on the line under it, and would open that line.
window.keepFromMap ??= (event) => event.target.closest?.(".mapboxgl-ctrl") && event.stopPropagation();
addEventListener("pointerdown", keepFromMap, true);
