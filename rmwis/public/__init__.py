"""The functions that `import rmwis` offers. Their arguments are a promise to every program written against them."""
