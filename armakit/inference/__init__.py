"""From data to a model: sample statistics, estimators and the choice of order."""
