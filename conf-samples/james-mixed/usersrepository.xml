<?xml version="1.0"?>
<usersrepository name="LocalUsers">
  <algorithm>PBKDF2-SHA512</algorithm>
  <enableVirtualHosting>true</enableVirtualHosting>
</usersrepository>
