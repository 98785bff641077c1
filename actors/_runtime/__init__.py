"""Sockets, mailboxes, processes and keys: what makes the actor logic run."""
