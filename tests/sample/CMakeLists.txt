gloam_test(sample gloam_ogre)
