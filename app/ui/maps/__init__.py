"""The map of the network on a page, drawn by deck.gl.

`shadings` says what a result makes of each line and tower, `features` turns that into shapes,
`layers` hands those to the browser, and `show` puts the map on the page with its legend.
"""
