"""Running SPARQL from outside: refused where it would leave the machine, and in processes that can be killed."""
