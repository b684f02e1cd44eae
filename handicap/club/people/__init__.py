"""People and their roles, invitations, logins and passwords."""
