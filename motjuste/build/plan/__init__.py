"""What a build does for a recipe: its steps, their results and its manifest."""
