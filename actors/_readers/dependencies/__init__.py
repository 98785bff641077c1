"""What dependency tools write about modules and packages."""
