"""Grid studies: lost load, storms, islanding, adequacy and operation."""
