"""A run as its creator holds it: the learners that it starts, its baseline and its tables."""
