"""What reliability should this line have, and which towers are worth strengthening?"""
