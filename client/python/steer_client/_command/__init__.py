"""What only `python -m steer_client` needs."""
