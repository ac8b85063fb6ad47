"""Each subject's figures: their captions, and the charts that no other subject draws."""
