"""Long studies in processes of their own, which outlive whoever started them."""
