"""What a bank sends us: status reports, returns and statements."""
