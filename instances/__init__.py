"""The model, its exact scaling to integers, file formats, generators and examples."""
