"""Reports to hand on: studies gathered into one document, written as HTML or as a workbook."""
