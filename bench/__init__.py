"""Times the gateway beside a peer, as whole processes, in the same run."""
