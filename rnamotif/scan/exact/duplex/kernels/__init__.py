"""The kernel that looks partners up."""
