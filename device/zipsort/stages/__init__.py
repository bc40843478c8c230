"""The stages of reading that join vision, the model and the country, in pipeline order."""
