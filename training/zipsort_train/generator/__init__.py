"""Makes pictures of mail, and knows what stands at every pixel of them."""
