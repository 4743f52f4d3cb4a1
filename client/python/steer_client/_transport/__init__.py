"""How requests reach a mediator."""
