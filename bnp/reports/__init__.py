"""A plan as a web page, a picture, a packing list or JSON."""
