"""Organisers' sign-in, invitations and API tokens."""
