"""The methods that prove a duel on graphs of a special shape: forests, narrow graphs and perfect graphs."""
