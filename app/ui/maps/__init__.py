"""The map of the network on a page.

`shadings` says what a result makes of each line and tower, and `features` turns that into shapes.
The base map paints the `backdrop`. deck.gl's `layers` hold the dots, the words and whatever the
pointer can find, in `tiles`. `show` puts the map on the page with its legend.
"""
