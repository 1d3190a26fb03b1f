"""Records back out, as XML for harvesters and as citations and spreadsheets for people."""
