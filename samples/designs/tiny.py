"""A small permutation of three words: cubes, a cube root, and a linear layer."""


def permutation(state, field, rounds, width=3, alpha=3):
    for _ in range(rounds):
        x, y, z = (word + field.random() for word in state)
        x = x ** (1 / alpha)
        y = y**alpha
        z = z + x * y
        total = x + y + z
        state = [x + total, y + total, z + total]
        yield state
    return state
