"""The page, figures and labels that the review, assessment and prediction reports share."""
