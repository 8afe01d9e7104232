"""Tables, queries, the audit chain and the embedded server."""
