"""From a network to clauses, cardinality constraints and counting cuts."""
