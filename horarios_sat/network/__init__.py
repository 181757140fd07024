"""Literals, gates and limits: all that a rule may say. It knows no rule and no solver."""
