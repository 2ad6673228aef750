"""impact_survey.xlsx: low-frequency impact sound as residents hear it, for one floor and for a study."""
