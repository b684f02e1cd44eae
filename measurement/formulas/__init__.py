"""Writing a rule of the club's own as formulas, and giving it the sizes that the register has."""
