"""The unit inventory, unit selection and join points."""
