"""The colours of pages and reports: Okabe and Ito's, which suit colour-blind readers."""

BLUE, ORANGE, GREEN, VERMILION = SERIES = ("#0072B2", "#E69F00", "#009E73", "#D55E00")
INK, GREY, PALE = "#1F2933", "#8793A0", "#DDE3E9"
HEAT = ("#C9D6E2", "#F0C24B", "#D55E00", "#5A1500")
"""From light to dark, so that the order survives a grey print."""
