"""What every part of a club's site shares: people, permissions, the audit trail and the house style."""
