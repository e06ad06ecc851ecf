"""The counting task, stored results, dashboards and exports."""
