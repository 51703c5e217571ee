#include <gloam/bake.hpp>
