"""Does the swinging conductor stay clear of the tower?"""
