"""Elections, contests, candidates, groups, roles, the life cycle and the audit log."""
