"""Options that several studies share. Each is a keyword, a flag and a field on a page.

Every number has an upper limit beside it, or takes one from `quantities`; a list of numbers also
has a greatest length. These modules import nothing heavy, which keeps `--help` quick.
"""
