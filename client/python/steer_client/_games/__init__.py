"""Games and their settings, from Python values to the text that the mediator reads."""
