gloam_test(baker gloam::baker gloam_baker_internal gloam_internal gloam_reference)
