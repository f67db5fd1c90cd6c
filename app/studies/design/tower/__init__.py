"""Is this tower strong enough?"""
