"""The methods that prove a subproblem on graphs of a special shape: forests, narrow graphs and perfect graphs."""
