"""The declaration of a method, and the registry that every front end reads.

Here too are the rules for k, which make a method of an estimator.
"""
