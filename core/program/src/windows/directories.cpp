// MinGW's std::filesystem lists a folder through these three functions. Its own versions read the
// wrong folder once a path is over 260 characters. The linker prefers these to the library's.
#ifdef __MINGW32__

#include <cerrno>
#include <cwchar>
#include <string>

#include <dirent.h>
#include <windows.h>

namespace {

struct Listing {
  HANDLE handle = INVALID_HANDLE_VALUE;
  WIN32_FIND_DATAW found{};
  bool holds_first = true;
  _wdirent entry{};
};

} // namespace

_WDIR* _wopendir(const wchar_t* folder) {
  Listing listing;
  listing.handle = FindFirstFileW((std::wstring(folder) + L"\\*").c_str(), &listing.found);
  if (listing.handle != INVALID_HANDLE_VALUE)
    return reinterpret_cast<_WDIR*>(new Listing(listing));
  errno = GetLastError() == ERROR_ACCESS_DENIED ? EACCES : ENOENT;
  return nullptr;
}

_wdirent* _wreaddir(_WDIR* folder) {
  Listing& listing = *reinterpret_cast<Listing*>(folder);
  if (!listing.holds_first && FindNextFileW(listing.handle, &listing.found) == 0) {
    errno = GetLastError() == ERROR_NO_MORE_FILES ? 0 : EIO;
    return nullptr;
  }
  listing.holds_first = false;
  std::wcscpy(listing.entry.d_name, listing.found.cFileName); // Both hold 260 characters.
  return &listing.entry;
}

int _wclosedir(_WDIR* folder) {
  const Listing* listing = reinterpret_cast<Listing*>(folder);
  FindClose(listing->handle);
  delete listing;
  return 0;
}

#endif
