#include <gloam/pose.hpp>
