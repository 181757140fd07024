"""From a problem to clauses, cardinality constraints and counting cuts."""
