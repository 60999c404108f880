def cross_validation_blocks(analysis):
    return []
