"""Will this span hold?"""
