"""Email to voters. `outbox` queues it as rows, and `sending` works through them."""
